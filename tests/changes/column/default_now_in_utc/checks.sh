at_end() {
    if [[ $DATABASE == postgres ]]; then
        try "SET LOCAL TimeZone = 'Asia/Tokyo'; INSERT INTO visits DEFAULT VALUES RETURNING seen_at = now() AT TIME ZONE 'UTC'" t
    fi
}
