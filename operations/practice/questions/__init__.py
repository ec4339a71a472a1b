"""Questions for a drill, made from the rule books' tables and from a station's own act and state."""
