# The service on PostgreSQL. Put POSTGRES_PASSWORD in the environment, or in a .env file here:
#   docker compose -f config/compose.yaml up --build
services:
  serials:
    build: ..
    environment:
      SERIALS_DATABASE_URL: postgresql://serials@database/serials
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
      SERIALS_LANGUAGE: it
      SERIALS_PUBLIC_URL: ${SERIALS_PUBLIC_URL:-http://localhost:8000}
    ports:
      - "127.0.0.1:8000:8000"
    depends_on:
      database:
        condition: service_healthy
    stop_grace_period: 35s
    restart: unless-stopped

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: serials
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "serials"]
      interval: 5s
      retries: 12
    restart: unless-stopped

volumes:
  database:
