"""Tables, fits, plots and the HTML page."""
