# Values for the JupyterHub Helm chart. See docs/classroom.md. Nobody can log in until you fill in the blanks.
hub:
  config:
    JupyterHub:
      authenticator_class: generic-oauth
    Authenticator:
      allow_all: false
      allowed_users: []
    GenericOAuthenticator:
      client_id: ""
      client_secret: ""
      oauth_callback_url: ""
      authorize_url: ""
      token_url: ""
      userdata_url: ""
singleuser:
  image:
    name: ""  # an image with `pip install ".[hub]"` of this project
    tag: ""
  cmd: [python, -m, dsp_helpers.course.hub]
  extraEnv:
    OPENBLAS_NUM_THREADS: "1"
  memory: {guarantee: 768M, limit: 2G}
  cpu: {guarantee: 0.1, limit: 1}
  storage: {capacity: 1Gi}
