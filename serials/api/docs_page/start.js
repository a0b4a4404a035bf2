// Without a null validatorUrl, Swagger UI would call a public validator.
SwaggerUIBundle({ url: "../openapi.json", dom_id: "#api", validatorUrl: null, deepLinking: true });
