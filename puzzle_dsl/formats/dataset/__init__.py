"""Any puzzle as one object of JSON, for a data set."""
