"""Measurements on real data. Each topic is a module whose `measure(data)` returns its figures."""
