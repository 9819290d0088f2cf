"""Rewrite the generated files: `python -m demo_data.generate`."""

from pathlib import Path

from .files import render_all, write


def main() -> None:
    folder = Path(__file__).resolve().parent.parent
    for name, text in render_all().items():
        write(folder / name, text)
        print(f"{name}: {len(text.splitlines()) - 1:,} rows")


if __name__ == "__main__":
    main()
