"""Pages about people: signing in, the profile, and the admin's lists."""
