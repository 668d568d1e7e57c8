"""The numbers behind a report: its runs, their fits, and the model beside them."""
