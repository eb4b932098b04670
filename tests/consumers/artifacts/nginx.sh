# A running nginx answers a preflight, sets the headers, compresses, and enforces the limits.
source tests/lib.sh

example_project
printf 'Security headers:\n- X-Odd: "a"; $host \\ } {\n' >>schema/api.dsl
run framework migrate generate
run framework generate --offline
stdout_has approximate
port=$(free_port)
mkdir site
head -c 5000 /dev/zero | tr '\0' x >site/big.json
write nginx.conf <<CONF
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp; uwsgi_temp_path temp; scgi_temp_path temp;
    default_type application/json;
    include $PWD/generated/nginx/http.conf;
    server {
        listen 127.0.0.1:$port;
        include $PWD/generated/nginx/server.conf;
        root $PWD/site;
    }
}
CONF
spawn nginx nginx -e stderr -p "$PWD" -c "$PWD/nginx.conf"
ask() { curl --silent --noproxy '*' --output /dev/null --dump-header - "http://127.0.0.1:$port$1" "${@:2}"; }
wait_until ask /big.json

run ask /tools -X OPTIONS -H "Origin: https://tools.example.org" -H "Access-Control-Request-Method: PATCH"
stdout_has " 204 " "Allow-Origin: https://tools.example.org" "Allow-Methods: " PATCH "Max-Age: 3600"
run ask /tools -X OPTIONS -H "Origin: https://toolsXexample.org" -H "Access-Control-Request-Method: PATCH"
stdout_lacks Access-Control-Allow
run ask /big.json -H "Accept-Encoding: gzip"
stdout_has "Content-Encoding: gzip" "X-Content-Type-Options: nosniff" 'X-Odd: "a"; $host \ } {'
head -c 70000 /dev/zero >body
run ask /tools --data-binary @body
stdout_has " 413 "

for _ in {1..5}; do
    run ask /loans -X POST
    stdout_lacks " 429 "
done
run ask /loans -X POST
stdout_has " 429 "
run ask /loans
stdout_lacks " 429 "
