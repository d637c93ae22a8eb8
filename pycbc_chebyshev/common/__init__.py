"""What every stage shares: array types, checks of a user's values, warnings, and opening a user's file."""
