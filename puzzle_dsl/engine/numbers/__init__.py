"""Integer variables of any width, made of words."""
