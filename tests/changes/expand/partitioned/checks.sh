before_contract() {
    try "INSERT INTO events (day, size) VALUES (1, 5) ON CONFLICT (size, day) DO UPDATE SET size = 8 RETURNING weight" 8
    try "INSERT INTO events (day) VALUES (12) RETURNING size, weight" "1|1"
    try "UPDATE events SET day = 15, size = 9 WHERE day = 1 RETURNING weight" 9
}
