import { ConfigurationError, type Table, type TableName, type TableTranslation } from '@athanor/core';

/** Says where a tenant's table is. Undefined leaves a table that all tenants share where it is declared. */
export type TenantResolver = (tenant: string, table: Table) => TableName | undefined;

const schemaPerTenant: TenantResolver = (tenant, { name }) => ({ schema: tenant, name });

/** The translation for the `tenant` among some options. A tenant that is given as undefined is a mistake, not a choice. */
export function translationFor(
  options: { readonly tenant?: string | undefined },
  resolver: TenantResolver = schemaPerTenant,
): TableTranslation | undefined {
  if (!('tenant' in options)) return undefined;
  const { tenant } = options;
  if (typeof tenant !== 'string' || tenant === '') {
    throw new ConfigurationError('A tenant is a string that is not empty. To work without one, leave the option out.');
  }
  return { key: tenant, resolve: (table) => resolver(tenant, table) };
}
