"""The cataloguing rules, as pure functions over plain records."""
