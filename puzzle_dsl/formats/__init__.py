"""Reading and writing other formats than .puz. `common/registry.py` declares them all."""
