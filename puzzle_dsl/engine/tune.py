T: dict[str, float] = {}


def tune(name: str, default: float) -> float:
    return float(T.get(name, default))


def tunei(name: str, default: int) -> int:
    return int(T.get(name, default))
