"""What every layer needs beside mathematics: cores, memory, messages, optional imports, bitsets."""
