"""examples.py PAGE: runs the examples of a page of the manual, in the current folder.

A block whose language is followed by a path is written to that file. In a console block, each line
after "$ " is run, and the lines that follow it must be lines of its output, where "..." stands for
any text. It must fail if one of them shows an error, and succeed otherwise.
"""

import pathlib
import re
import subprocess
import sys

commands = 0
for info, text in re.findall(r"(?ms)^```(.*?)\n(.*?)^```$", pathlib.Path(sys.argv[1]).read_text()):
    if " " in info:
        path = pathlib.Path(info.split()[1])
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    for step in re.split(r"(?m)^\$ ", text)[1:] if info == "console" else []:
        command, *shown = step.splitlines()
        done = subprocess.run(["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        print(f"$ {command}\n{done.stdout}", flush=True)
        assert (done.returncode != 0) == ("error[" in step), f"it exited {done.returncode}"
        for line in shown:
            assert re.search("(?m)^" + ".*".join(map(re.escape, line.split("..."))) + "$", done.stdout), f"it did not print: {line}"
        commands += 1
assert commands > 0
