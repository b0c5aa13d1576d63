"""Runs a command in a pseudo-terminal, which Node cannot open by itself.

usage: in-terminal.py COLUMNS ROWS COMMAND...
Keys come on standard input, new sizes as lines "COLUMNS ROWS" on descriptor 3, and signal numbers as
lines with one number. It ends with the command's status, or 99 if the terminal is left in raw mode.
"""

import fcntl
import os
import select
import struct
import subprocess
import sys
import termios

CONTROL = 3
master, slave = os.openpty()


def resize(columns, rows):
    fcntl.ioctl(master, termios.TIOCSWINSZ, struct.pack("HHHH", int(rows), int(columns), 0, 0))


def take_terminal():
    os.setsid()
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


resize(*sys.argv[1:3])
modes = termios.tcgetattr(master)
child = subprocess.Popen(sys.argv[3:], stdin=slave, stdout=slave, stderr=slave, preexec_fn=take_terminal)

while True:
    has_ended = child.poll() is not None
    ready, _, _ = select.select([master, 0, CONTROL], [], [], 0.02)
    if master in ready:
        sys.stdout.buffer.write(os.read(master, 65536))
        sys.stdout.buffer.flush()
    elif has_ended:
        sys.exit(child.returncode if termios.tcgetattr(master) == modes else 99)
    if 0 in ready:
        keys = os.read(0, 4096)
        if not keys:
            child.kill()
            sys.exit(1)
        os.write(master, keys)
    if CONTROL in ready:
        for line in os.read(CONTROL, 4096).splitlines():
            numbers = line.split()
            if len(numbers) == 2:
                resize(*numbers)
            else:
                child.send_signal(int(numbers[0]))
