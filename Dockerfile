FROM python:3.11-slim AS build
WORKDIR /source
COPY requirements.txt ./
RUN python -m venv /opt/serials && /opt/serials/bin/pip install --no-cache-dir -r requirements.txt
COPY pyproject.toml README.md LICENSE ./
COPY migrations migrations
COPY serials serials
RUN /opt/serials/bin/pip install --no-cache-dir --no-deps --no-build-isolation .

FROM python:3.11-slim
RUN useradd --system --uid 10001 --home-dir /data --create-home serials
COPY --from=build /opt/serials /opt/serials
WORKDIR /app
COPY app.py ./
COPY config/gunicorn.py config/
ENV PATH=/opt/serials/bin:$PATH SERIALS_DATABASE_URL=sqlite:////data/serials.sqlite3
USER serials
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health')"]
CMD ["gunicorn", "--config", "config/gunicorn.py", "app:app"]
