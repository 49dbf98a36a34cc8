# docs/operating.md says how to use this. The passwords come from a file .env beside it.
x-almagest: &almagest
  build:
    context: ..
    dockerfile: infra/Dockerfile
  init: true
  restart: unless-stopped
  stop_grace_period: 60s
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  # Any other setting can go into the same file.
  env_file: .env
  environment:
    DATABASE_URL: postgres://almagest:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/almagest
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379
    HOST: 0.0.0.0
    PORT: '8080'
    ALMAGEST_HOME: /data
    ALMAGEST_DRAIN_SECONDS: '50'
    # Only the containers of this file can reach an API, and they have private addresses.
    ALMAGEST_TRUSTED_PROXIES: uniquelocal,${ALMAGEST_TRUSTED_PROXIES:-}
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  postgres:
    build: postgres
    restart: unless-stopped
    shm_size: 1gb
    # A process that wants more memory than this fails its own query, and the server goes on.
    ulimits:
      data: ${ALMAGEST_BACKEND_MEMORY_BYTES:-2147483648}
    # The settings that `almagest start` gives its own server on a machine with 8 GB or more.
    command: >-
      postgres
      -c jit=off
      -c max_connections=300
      -c shared_buffers=1024MB
      -c work_mem=32MB
      -c maintenance_work_mem=256MB
      -c max_wal_size=2GB
      -c random_page_cost=1.5
      -c dynamic_shared_memory_type=sysv
      -c log_min_error_statement=fatal
    environment:
      POSTGRES_USER: almagest
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, almagest]
      interval: 5s
      retries: 30

  # It saves nothing, since PostgreSQL is the record of jobs.
  redis:
    image: redis:7.2-alpine
    user: redis
    restart: unless-stopped
    command: [sh, -c, 'exec redis-server --save "" --requirepass "$$REDISCLI_AUTH"']
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep PONG]
      interval: 5s

  # It spreads requests over the APIs, however many there are.
  proxy:
    build: proxy
    restart: unless-stopped
    stop_grace_period: 60s
    ulimits:
      nofile: 20000
    environment:
      PROJECT: ${COMPOSE_PROJECT_NAME:-infra}
    # For a TLS proxy on the same machine. Whoever can reach this port can name any caller's address.
    ports: ['127.0.0.1:8080:8080']
    depends_on: [api]

  api:
    <<: *almagest
    command: [api]
    volumes:
      - data:/data
      - ${ALMAGEST_FRAMES_FOLDER:-frames}:/frames:ro
    healthcheck:
      test:
        [
          CMD,
          node,
          -e,
          "fetch('http://127.0.0.1:' + process.env.PORT + '/health/ready').then((answer) => process.exit(answer.ok ? 0 : 1))",
        ]
      interval: 10s
      start_period: 60s

  # The operator's commands run in it too: `docker compose run --rm worker COMMAND`.
  worker:
    <<: *almagest
    command: [worker]
    volumes:
      - data:/data
      - ${ALMAGEST_FRAMES_FOLDER:-frames}:/frames:ro
      - ${ALMAGEST_ARCHIVE_FOLDER:-archive}:/archive:ro
      - ${ALMAGEST_BACKUP_FOLDER:-backups}:/backups
    healthcheck:
      test: [CMD, almagest, doctor]
      interval: 60s
      timeout: 30s
      start_period: 60s

volumes:
  postgres:
  data:
  # These stand in for the folders that .env does not name.
  frames:
  archive:
  backups:
