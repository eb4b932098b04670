# shellcheck shell=bash
# PostgreSQL servers for tests, from the binaries in FRAMEWORK_POSTGRES_BIN. A server is named by
# its data folder, which holds its socket and its log too. None listens on TCP.

# PostgreSQL refuses to run as root.
SERVER_USER=$(id -un)
if ((EUID == 0)); then
    SERVER_USER=$(id -un postgres 2>/dev/null || echo nobody)
fi

as_server_user() {
    if ((EUID == 0)); then
        env -C / setpriv --reuid "$SERVER_USER" --regid "$(id -g "$SERVER_USER")" --clear-groups "$@"
    else
        "$@"
    fi
}

# server_folder FOLDER: an empty folder that only the servers' user can enter.
server_folder() {
    install -d -m 700 -o "$SERVER_USER" "$1"
}

# server_create FOLDER. Copying the result of an earlier initdb is many times faster than initdb.
server_create() {
    local version template
    version=$("$FRAMEWORK_POSTGRES_BIN/postgres" --version | cksum)
    template=$TEST_BUILD/tests/cluster-${version%% *}.tar
    server_folder "$1"
    if [[ -f $template ]]; then
        as_server_user tar -x -C "$1" <"$template"
    else
        LC_ALL=C TZ=UTC as_server_user "$FRAMEWORK_POSTGRES_BIN/initdb" --pgdata "$1" --no-sync \
            --username postgres --auth trust --encoding UTF8 --locale C.UTF-8 --wal-segsize 1 >/dev/null
        mkdir -p "${template%/*}"
        tar -c -C "$1" -f "$template.$BASHPID" .
        mv "$template.$BASHPID" "$template"
    fi
    printf '%s\n' "listen_addresses = ''" "fsync = off" "full_page_writes = off" \
        "shared_buffers = 32MB" "max_connections = 150" "max_wal_size = 1GB" "jit = off" \
        "dynamic_shared_memory_type = mmap" >>"$1/postgresql.conf"
}

# server_start FOLDER [SETTING=VALUE...]: returns once it accepts connections.
server_start() {
    local folder=$1 options="-k $1" setting
    for setting in "${@:2}"; do
        options+=" -c $setting"
    done
    as_server_user "$FRAMEWORK_POSTGRES_BIN/pg_ctl" start --silent --wait --timeout 120 \
        --pgdata "$folder" --log "$folder/server.log" --options "$options" </dev/null ||
        { tail -n 20 "$folder/server.log" >&2 && return 1; }
}

# server_stop FOLDER [MODE]: the default mode, immediate, is a crash as far as the data can tell.
server_stop() {
    as_server_user "$FRAMEWORK_POSTGRES_BIN/pg_ctl" stop --silent --wait --pgdata "$1" \
        --mode "${2:-immediate}"
}

# server_url FOLDER [DATABASE] [ROLE]
server_url() {
    echo "postgresql:///${2:-postgres}?host=$1&user=${3:-postgres}"
}

# server_stop_all FOLDER: stops each server whose data is under it, `local` databases too. A pid
# file may be stale, so the process must also have its working folder there.
server_stop_all() {
    local file pid
    while IFS= read -r -d '' file; do
        read -r pid <"$file" || continue
        [[ /proc/$pid/cwd -ef ${file%/*} ]] ||
            as_server_user test "/proc/$pid/cwd" -ef "${file%/*}" || continue
        kill -QUIT "$pid" || continue
        for _ in {1..500}; do
            [[ -e $file ]] || break
            sleep 0.02
        done
    done < <(find "$1" -name postmaster.pid -print0 2>/dev/null)
}
