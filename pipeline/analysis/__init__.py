"""Parsing, aligning and extracting a job, in batches that workers share."""
