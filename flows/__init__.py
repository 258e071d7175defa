"""Prefect flows over the stages: the nightly run and reprocessing."""
