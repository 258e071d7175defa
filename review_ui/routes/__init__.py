"""The pages, and the JSON API behind them. A route's docstring is its entry in the OpenAPI description."""
