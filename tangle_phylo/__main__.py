import sys

from tangle_phylo.cli.main import main

sys.exit(main())
