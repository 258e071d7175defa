"""Measurements on real data. Each module has `measure(data)`, which returns its figures."""
