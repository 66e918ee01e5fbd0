# Put the variables of docs/deployment.md in .env, and a proxy that ends TLS in front of port 8000.
name: husk

x-husk: &husk
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    HUSK_DATABASE_URL: postgresql://husk:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/husk
    HUSK_REDIS_URL: redis://redis:6379/0
  volumes:
    - data:/data
  depends_on:
    migrate: { condition: service_completed_successfully }
  stop_grace_period: 1m
  healthcheck:
    test: [CMD, husk, health, --here]
    interval: 60s
    timeout: 30s
    start_period: 60s

services:
  migrate:
    <<: *husk
    command: [manage, migrate, --no-input]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck: { disable: true }

  web:
    <<: *husk
    command: [web, --host, 0.0.0.0, --processes, "2"]
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 30s
      timeout: 15s
      start_period: 60s

  worker:
    <<: *husk
    command: [worker, --queue, default]

  bulk-worker:
    <<: *husk
    command: [worker, --queue, bulk]

  scheduler:
    <<: *husk
    command: [scheduler]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: husk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    shm_size: 256m
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, husk]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

volumes:
  data:
  postgres:
  redis:
