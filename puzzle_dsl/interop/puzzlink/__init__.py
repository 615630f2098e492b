"""The urls and saved files of puzz.link. A url's encoding is described once, to read and write."""
