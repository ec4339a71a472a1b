"""The commands of a shift. Each takes a Desk, checks the rules, changes the state and logs what it did."""
