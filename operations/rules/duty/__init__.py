"""A shift's other commands. Each takes a Desk, checks the rules, changes the state and logs what it did."""
