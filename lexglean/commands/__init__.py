"""The commands, a module for each group. Each imports its heavy parts only when it runs."""
