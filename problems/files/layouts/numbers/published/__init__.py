"""The layouts of published benchmark files, one file each."""
