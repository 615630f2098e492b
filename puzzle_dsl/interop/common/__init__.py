"""What the readers and writers of several sites share."""
