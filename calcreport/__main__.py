"""`python -m calcreport`, for where the scripts folder is not on the PATH."""

from calcreport.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
