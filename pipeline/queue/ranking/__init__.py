"""From the evidence for each suggestion to its confidence and its place in the queue."""
