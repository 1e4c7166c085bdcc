from recsub.cli import main

raise SystemExit(main())
