"""OpenID Connect: the authorisation code flow, with a nonce and PKCE."""

import json
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from solander.addon import (
    N_,
    Identity,
    RedirectMethod,
    SignInFailed,
    Trip,
    Unavailable,
    check_provider_url,
    request,
    setting,
    sign_in_method,
)

# Only signatures by the provider's own keys: neither "none" nor a shared secret.
ALGORITHMS = [f"{family}{bits}" for family in ("RS", "PS", "ES") for bits in (256, 384, 512)]
ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri", "userinfo_endpoint")
CLOCK_SKEW = 60

setting("signin.oidc.issuer", "", N_("The provider's issuer address."), check=check_provider_url)
setting("signin.oidc.client_id", "", N_("The name that the provider gave this site."))
setting("signin.oidc.client_secret", "", N_("The secret that goes with it."), secret=True)
setting("signin.oidc.scopes", ("email", "profile"), N_("What to ask for besides openid."))


@sign_in_method("oidc", label="OpenID Connect")
class OpenIdConnect(RedirectMethod):
    def begin(self, trip: Trip) -> str:
        trip.kept.update(nonce=secrets.token_urlsafe(), code_verifier=secrets.token_urlsafe(48))
        with self._client(trip) as (client, provider):
            url, _state = client.create_authorization_url(
                provider["authorization_endpoint"], state=trip.state, **trip.kept
            )
        return str(url)

    def finish(self, trip: Trip) -> Identity:
        if not (code := request.args.get("code")):
            raise SignInFailed(cause=f"no code: {request.args.get('error', '')[:100]}")
        with self._client(trip) as (client, provider):
            token = client.fetch_token(
                provider["token_endpoint"], code=code, code_verifier=trip.kept["code_verifier"]
            )
            keys = _get(client, provider["jwks_uri"], withhold_token=True)
            claims = self._verify(token, keys, provider["issuer"], trip.kept["nonce"])
            if url := provider.get("userinfo_endpoint"):
                claims = _joined(claims, _get(client, url))
        return Identity(
            provider["issuer"],
            str(claims["sub"]),
            str(claims.get("email") or ""),
            str(claims.get("name") or ""),
            {name: _texts(value) for name, value in claims.items()},
            verified=_texts(claims.get("email_verified")) == ["true"],
        )

    @contextmanager
    def _client(self, trip: Trip) -> Iterator[tuple[Any, dict[str, Any]]]:
        from authlib.common.errors import AuthlibBaseError
        from authlib.integrations.requests_client import OAuth2Session
        from joserfc.errors import JoseError
        from requests import RequestException

        client = OAuth2Session(
            self.needed("client_id"),
            self.setting("client_secret") or None,
            scope=" ".join(dict.fromkeys(["openid", *self.setting("scopes")])),
            redirect_uri=trip.callback,
            code_challenge_method="S256",
            default_timeout=self.site.setting("signin.timeout"),
        )
        try:
            with client:
                yield client, self._discover(client)
        except RequestException as error:
            raise Unavailable(error) from error
        except (AuthlibBaseError, JoseError, KeyError, TypeError, ValueError) as error:
            raise SignInFailed(cause=f"{type(error).__name__}: {error}") from error

    def _discover(self, client: Any) -> dict[str, Any]:
        issuer = self.needed("issuer").rstrip("/")
        provider = _get(client, f"{issuer}/.well-known/openid-configuration", withhold_token=True)
        if str(provider.get("issuer")).rstrip("/") != issuer:
            raise Unavailable(f"the provider calls itself {provider.get('issuer')}")
        if any(check_provider_url(str(provider.get(name) or "")) for name in ENDPOINTS):
            raise Unavailable("an endpoint of the provider does not use HTTPS")
        ways = provider.get("token_endpoint_auth_methods_supported")
        if client.client_secret and ways and "client_secret_basic" not in ways:
            client.token_endpoint_auth_method = "client_secret_post"
        return provider

    def _verify(self, token: Any, keys: Any, issuer: str, nonce: str) -> dict[str, Any]:
        from authlib.oidc.core import CodeIDToken
        from joserfc import jwt
        from joserfc.jwk import KeySet
        from joserfc.jws import JWSRegistry

        registry = JWSRegistry(algorithms=ALGORITHMS, strict_check_header=False)
        signed = jwt.decode(token["id_token"], KeySet.import_key_set(keys), registry=registry)
        us = self.setting("client_id")
        claims = CodeIDToken(
            signed.claims,
            signed.header,
            {"iss": {"essential": True, "value": issuer}, "aud": {"essential": True, "value": us}},
            {"nonce": nonce, "client_id": us, "access_token": token["access_token"]},
        )
        claims.validate(leeway=CLOCK_SKEW)
        return dict(claims)


def _get(client: Any, url: str, **options: bool) -> dict[str, Any]:
    answer = client.request("GET", url, allow_redirects=False, **options)
    answer.raise_for_status()
    return dict(answer.json())


def _joined(claims: dict[str, Any], more: dict[str, Any]) -> dict[str, Any]:
    if more.get("sub") != claims["sub"]:
        raise SignInFailed(cause="the user info is about another subject")
    joined = more | claims
    # What one of the two says of its address does not vouch for the other's.
    about_it = (one for one in (claims, more) if one.get("email") == joined.get("email"))
    verdicts = [one["email_verified"] for one in about_it if "email_verified" in one]
    return joined | {"email_verified": verdicts[0] if verdicts else False}


def _texts(claim: object) -> list[str]:
    values = claim if isinstance(claim, list) else [claim]
    return [one if isinstance(one, str) else json.dumps(one) for one in values]
