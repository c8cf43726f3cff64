"""``python -m dkcs_gt`` is ``dkcs``."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
