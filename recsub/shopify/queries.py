"""Every query that recsub sends. The tests check each against this version's schema."""

API_VERSION = "2026-10"

# The standard metafield that themes and the Search & Discovery app use.
NAMESPACE = "shopify--discovery--product_recommendation"
KEY = "related_products"
TYPE = "list.product_reference"

_FIELD = f'namespace: "{NAMESPACE}", key: "{KEY}"'
_RELATED = f"metafield({_FIELD}) {{ value compareDigest }}"

# In a bulk query, a connection needs `edges { node }` and its parent an `id`.
CATALOG = """{ products { edges { node {
    id handle title description productType vendor tags status isGiftCard onlineStoreUrl publishedAt
    category { fullName }
    featuredMedia { preview { image { url } } }
    variants { edges { node { id sku price availableForSale } } }
} } } }"""

LINKS = f"""{{ products {{ edges {{ node {{
    id handle {_RELATED}
    variants {{ edges {{ node {{ id sku }} }} }}
}} }} }} }}"""

START_BULK = """mutation StartBulk($query: String!) {
    bulkOperationRunQuery(query: $query) { bulkOperation { id } userErrors { code message } }
}"""

POLL_BULK = """query PollBulk($id: ID!) {
    bulkOperation(id: $id) { status errorCode rootObjectCount url }
}"""

CANCEL_BULK = """mutation CancelBulk($id: ID!) {
    bulkOperationCancel(id: $id) { userErrors { message } }
}"""

DEFINITION = f"""query Definition {{
    metafieldDefinition(identifier: {{ownerType: PRODUCT, {_FIELD}}}) {{ id }}
}}"""

ENABLE = f"""mutation Enable {{
    standardMetafieldDefinitionEnable(ownerType: PRODUCT, {_FIELD}) {{
        userErrors {{ code message }}
    }}
}}"""

READ = (
    f"""query Read($ids: [ID!]!) {{ nodes(ids: $ids) {{ ... on Product {{ id {_RELATED} }} }} }}"""
)

SET = """mutation Set($metafields: [MetafieldsSetInput!]!) {
    metafieldsSet(metafields: $metafields) { userErrors { code field message } }
}"""

DELETE = """mutation Delete($metafields: [MetafieldIdentifierInput!]!) {
    metafieldsDelete(metafields: $metafields) { userErrors { field message } }
}"""
