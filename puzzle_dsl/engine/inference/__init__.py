"""What follows from several constraints together, found before the search."""
