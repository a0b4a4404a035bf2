"""The rules of receiving issues, as pure functions over plain values."""
