"""Penpa+. A puzzle there is only a drawing, which the rules in force give a meaning."""
