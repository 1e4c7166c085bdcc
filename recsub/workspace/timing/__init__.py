"""When a night is due, and whether its exports have arrived."""
