"""What statements mean as sets: is it held, merge, subtract, split and edit."""
