"""A connection to PostgreSQL through libpq, so that the tests need no Python package."""

import ctypes
import functools

COMMAND_OK, TUPLES_OK, EMPTY_QUERY = 1, 2, 0


class Refused(Exception):
    pass


def quote(name):
    return '"' + name.replace('"', '""') + '"'


def literal(value):
    return "NULL" if value is None else "'" + str(value).replace("'", "''") + "'"


@functools.cache
def library():
    loaded = ctypes.CDLL("libpq.so.5")
    pointer, text, number = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_int
    for name, result, arguments in [
        ("PQconnectdb", pointer, [text]),
        ("PQexec", pointer, [pointer, text]),
        ("PQerrorMessage", text, [pointer]),
        ("PQresultStatus", number, [pointer]),
        ("PQntuples", number, [pointer]),
        ("PQnfields", number, [pointer]),
        ("PQgetisnull", number, [pointer, number, number]),
        ("PQgetvalue", text, [pointer, number, number]),
        ("PQclear", None, [pointer]),
        ("PQfinish", None, [pointer]),
    ]:
        getattr(loaded, name).restype = result
        getattr(loaded, name).argtypes = arguments
    return loaded


class Connection:
    def __init__(self, url):
        self.link = library().PQconnectdb(url.encode())
        self.query("SET client_min_messages = error; SET timezone = 'UTC'")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        library().PQfinish(self.link)

    def query(self, sql):
        """The rows of the last statement, as tuples of text."""
        pq = library()
        result = pq.PQexec(self.link, sql.encode())
        try:
            if pq.PQresultStatus(result) not in (COMMAND_OK, TUPLES_OK, EMPTY_QUERY):
                raise Refused(pq.PQerrorMessage(self.link).decode() + sql)
            return [
                tuple(
                    None if pq.PQgetisnull(result, row, column) else pq.PQgetvalue(result, row, column).decode()
                    for column in range(pq.PQnfields(result))
                )
                for row in range(pq.PQntuples(result))
            ]
        finally:
            pq.PQclear(result)
