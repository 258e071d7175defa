"""Prefect flows: the nightly run and reprocessing. `flows.launch` starts them."""

import os

# Prefect reads these as it is imported, and reports on its users unless they are set.
os.environ.setdefault("PREFECT_SERVER_ANALYTICS_ENABLED", "false")
os.environ.setdefault("DO_NOT_TRACK", "1")
