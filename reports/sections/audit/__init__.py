"""The sections that tell how far the runs can be trusted, and what was run."""
