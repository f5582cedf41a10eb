"""What every layer needs from its surroundings: cores, memory, messages and optional imports."""
