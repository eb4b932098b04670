"""relay.py SOCKET SERVER_SOCKET before|after|gone

Passes bytes between clients and a real server, and cuts the connection once: before or after the
server gets the COMMIT of a migration. With `gone` it does so after, and then stops listening.
"""

import os
import select
import socket
import sys
import threading

path, server_path, when = sys.argv[1:]
has_cut = threading.Event()


def relay(client):
    with client, socket.socket(socket.AF_UNIX) as server:
        server.connect(server_path)
        while True:
            for source in select.select([client, server], [], [])[0]:
                data = source.recv(1 << 20)
                is_commit = source is client and b"pg_notify" in data and b"COMMIT" in data and not has_cut.is_set()
                if is_commit:
                    has_cut.set()
                if not data or (is_commit and when == "before"):
                    return
                (server if source is client else client).sendall(data)
                if is_commit:
                    answer = b""
                    while b"COMMIT" not in answer:
                        answer += server.recv(1 << 20)
                    if when == "gone":
                        os._exit(0)
                    return


with socket.socket(socket.AF_UNIX) as listener:
    listener.bind(path)
    listener.listen()
    print("listening", flush=True)
    while True:
        threading.Thread(target=relay, args=(listener.accept()[0],), daemon=True).start()
