"""The files and links that are read and written, with a module or a folder for each format."""
