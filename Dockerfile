# The wheel is built apart, so that the image holds the precomputed results only once.
FROM python:3.11-slim AS packages
WORKDIR /source
COPY requirements.txt .
RUN python -m venv /opt/mse && /opt/mse/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/mse/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
COPY --from=packages /opt/mse /opt/mse
ENV PATH=/opt/mse/bin:$PATH
RUN useradd --create-home --uid 10001 mse \
    && install --directory --owner mse --mode 700 /data

USER mse
WORKDIR /home/mse
ENV MSE_HOME=/data
VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=10s --start-period=20s \
    CMD ["python", "-c", "import urllib.request as web; web.urlopen('http://127.0.0.1:8050/health')"]
# Waitress, the server behind mse serve, stops on an interrupt.
STOPSIGNAL SIGINT
CMD ["mse", "serve", "--host", "0.0.0.0", "--no-browser"]
