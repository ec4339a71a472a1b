"""What stands against an order: a function for each clause. None of them changes anything."""
