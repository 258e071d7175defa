"""From occurrences to rows: their wording, counts and rank, and the decisions on them."""
