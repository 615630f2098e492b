"""From text to a syntax tree, with the pictures set apart."""
