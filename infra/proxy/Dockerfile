FROM nginx:stable-alpine

# At its start, the image fills the environment's variables into each template.
ENV NGINX_ENVSUBST_OUTPUT_DIR=/etc/nginx
COPY nginx.conf /etc/nginx/templates/nginx.conf.template
