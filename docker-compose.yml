# docker compose up --build --scale worker=4, then open http://localhost:8080.

x-node: &node
  build: .
  restart: unless-stopped
  read_only: true
  volumes:
    - /tmp # large uploads wait here
  stop_grace_period: 30s
  depends_on:
    postgres:
      condition: service_healthy
  # The Dockerfile has the health check, which asks /readyz.

x-settings: &settings
  ConnectionStrings__Postgres: Host=postgres;Database=ppsz;Username=ppsz;Password=${POSTGRES_PASSWORD:-ppsz}
  # A container has to listen beyond its own loopback. Only the API's port is published, and only to this machine.
  # Before you publish it further, replace these two lines with Ppsz__ApiKeys__<owner>: <key>.
  Ppsz__AllowAnonymous: "true"
  AllowedHosts: localhost;127.0.0.1;api

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    command: ["-c", "max_connections=300"]
    environment:
      POSTGRES_USER: ppsz
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-ppsz}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "ppsz"]
      interval: 2s
      retries: 30

  api:
    <<: *node
    ports:
      - 127.0.0.1:8080:8080
    environment:
      <<: *settings
      Ppsz__Role: api
      Ppsz__AdminKey: ${PPSZ_ADMIN_KEY:-}

  worker:
    <<: *node
    deploy:
      replicas: 2
    environment:
      <<: *settings
      Ppsz__Role: worker
      Ppsz__Workers__Count: "1"

volumes:
  postgres:
