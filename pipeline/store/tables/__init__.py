"""The tables, a module for each part of the product. A change to one needs a migration."""

from pipeline.store.tables import queue, review, texts, trials
from pipeline.store.tables.base import metadata

__all__ = ["metadata", "queue", "review", "texts", "trials"]
