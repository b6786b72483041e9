"""`python -m calcreport`, for where the scripts folder is not on the PATH."""

from calcreport.cli.main import main

raise SystemExit(main())
