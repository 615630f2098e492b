"""Lines drawn as a picture, by other code than the package's."""

from itertools import pairwise


def picture_of_lines(rule, paths, height, width):
    """None if two lines share a cell or cross, or if a step is between cells that do not touch."""
    cells = [cell for path in paths for cell in path]
    canvas = [list(". " * width if y % 2 == 0 else "  " * width) for y in range(2 * height - 1)]
    for path in paths:
        canvas[2 * path[0][0]][2 * path[0][1]] = "O"
        for (r, c), (s, t) in pairwise(path):
            if max(abs(r - s), abs(c - t)) != 1 or canvas[r + s][c + t] != " ":
                return None
            canvas[r + s][c + t] = "-" if r == s else "|" if c == t else "/\\"[s - r == t - c]
    if len(set(cells)) < len(cells):
        return None
    return [f"{rule}:", *["    " + "".join(row).rstrip() for row in canvas]]
