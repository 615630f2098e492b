"""Links of Penpa+. One is only a drawing, which the rules in force give a meaning."""
