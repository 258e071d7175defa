"""What the review page does to a workspace. Nothing here knows of HTTP."""
