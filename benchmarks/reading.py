"""Reading a wall file that needs mending, beside its clean twin."""

import re
import time

from freecad_retwall.model.examples import example_path
from freecad_retwall.model.wall_file import model_from_text

LEVELS = 2000
CLEAN = (
    example_path("cantilever").read_text("utf-8")
    + '[project]\nnotes = """Two\nlines"""\n[path]\npoint = [{x = 0, y = 0}, {x = 2000, y = 0}]\n'
    + "".join(f"[[path.level]]\nchainage = {n}.5\ntop = 6.5\nfront = 0.8\n" for n in range(LEVELS))
)
COMMAS = re.sub(r"(?m)= (\d+)\.(\d\d?)$", r"= \1,\2", CLEAN)
TYPED = {
    "decimal commas": COMMAS,
    "no-break spaces": CLEAN.replace(" = ", "\xa0=\xa0"),
    "both": COMMAS.replace(" = ", "\xa0=\xa0"),
}


def seconds(source: str) -> float:
    start = time.process_time()
    model_from_text(source)
    return time.process_time() - start


def main() -> None:
    for name, source in TYPED.items():
        assert model_from_text(source) == model_from_text(CLEAN)
        rounds = [(seconds(CLEAN), seconds(source)) for _ in range(5)]
        clean, typed = map(min, zip(*rounds, strict=True))
        print(f"{3 * LEVELS} lines with {name}: {typed:.2f} s, {typed / clean:.2f} times the clean")


if __name__ == "__main__":
    main()
