# Two hosts and two workers on PostgreSQL. The secrets come from .env in this folder: see docs/deploy.md.
name: jobwright

x-process: &process
  image: jobwright
  pull_policy: never
  restart: unless-stopped
  # Longer than --drain.
  stop_grace_period: 1m
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    JOBWRIGHT_DATABASE: postgres://jobwright@database/jobwright
    PGPASSWORD: ${DATABASE_PASSWORD:?write it into .env}
    JOBWRIGHT_SECRET_KEY: ${JOBWRIGHT_SECRET_KEY:?write it into .env}
    TZ: ${TZ:-UTC}
  depends_on:
    database: { condition: service_healthy }

x-worker: &worker
  <<: *process
  # A worker listens on no port.
  healthcheck: { disable: true }
  depends_on:
    host-1: { condition: service_healthy }

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: jobwright
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?write it into .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the server that sets the database up listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, jobwright]
      interval: 5s
      start_period: 1m

  host-1:
    <<: *process
    command: [serve, --name, host-1, --host, 0.0.0.0, --public-url, "${PUBLIC_URL:-http://127.0.0.1:7070}"]
    ports: ["127.0.0.1:7070:7070"]
    volumes: ["host-1:/var/lib/jobwright"]

  host-2:
    <<: *process
    command: [serve, --name, host-2, --host, 0.0.0.0, --public-url, "${PUBLIC_URL:-http://127.0.0.1:7071}"]
    ports: ["127.0.0.1:7071:7070"]
    volumes: ["host-2:/var/lib/jobwright"]

  worker-1:
    <<: *worker
    command: [worker, --name, worker-1]
    volumes: ["worker-1:/var/lib/jobwright"]

  worker-2:
    <<: *worker
    command: [worker, --name, worker-2]
    volumes: ["worker-2:/var/lib/jobwright"]

volumes: { database: {}, host-1: {}, host-2: {}, worker-1: {}, worker-2: {} }
