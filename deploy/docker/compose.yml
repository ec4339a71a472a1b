# The host's nginx, set up from ../nginx/, stands in front. Passwords come from .env beside this file.
x-settings: &settings
  DATABASE_URL: postgresql://depot:${DEPOT_PASSWORD:?set it in .env}@postgres/depot
  REDIS_URL: redis://redis:6379/0
  DEPOT_HOSTS: ${DEPOT_HOSTS:?set it in .env}
  DEPOT_BEHIND_HTTPS: "1"
  DEPOT_LOG_FORMAT: json
  DEPOT_METRICS_TOKEN: ${DEPOT_METRICS_TOKEN:-}
  DEPOT_REQUIRE_SECOND_FACTOR: ${DEPOT_REQUIRE_SECOND_FACTOR:-}
  RUNTIME_DIRECTORY: /tmp

x-locked: &locked
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging:
    driver: local

x-part: &part
  <<: *locked
  build:
    context: ../..
    dockerfile: deploy/docker/Dockerfile
  init: true
  environment: *settings
  tmpfs: [/tmp]
  volumes: ["data:/var/lib/metro-depot"]
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

services:
  web:
    <<: *part
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 15s
      start_period: 30s

  worker:
    <<: *part
    command: [worker]

  scheduler:
    <<: *part
    command: [scheduler]

  migrate:
    <<: *part
    command: [migrate, --no-input]
    restart: "no"
    environment:
      <<: *settings
      DEPOT_OWNER_DATABASE_URL: postgresql://depot_owner:${DEPOT_OWNER_PASSWORD:?set it in .env}@postgres/depot
    depends_on:
      postgres: {condition: service_healthy}

  postgres:
    <<: *locked
    image: postgres:15-bookworm
    user: postgres
    shm_size: 256m
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
      DEPOT_PASSWORD: ${DEPOT_PASSWORD:?set it in .env}
      DEPOT_OWNER_PASSWORD: ${DEPOT_OWNER_PASSWORD:?set it in .env}
    tmpfs: [/tmp, "/run/postgresql:mode=1777"]
    volumes:
      - postgres:/var/lib/postgresql/data
      - ../database.sql:/docker-entrypoint-initdb.d/depot.sql:ro
    healthcheck:
      # Over TCP, which stays shut until the roles have been made.
      test: [CMD, pg_isready, --host, 127.0.0.1]
      interval: 2s
      retries: 60

  redis:
    <<: *locked
    image: redis:7-bookworm
    user: redis
    command: [redis-server, --save, ""]

volumes:
  data:
  postgres:
