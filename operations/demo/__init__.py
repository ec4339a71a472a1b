"""Sample stations and accounts, with a shift behind them."""
