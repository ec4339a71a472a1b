"""The depot's night: the fleet, its duties, and the plan that stables it."""
