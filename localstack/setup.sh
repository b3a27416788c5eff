#!/usr/bin/env bash
# Prepares the LocalStack of compose.yaml: the table, the bucket, a staff key, and
# the analysis function with its trigger, since `sam local` has no triggers.
# Needs the AWS CLI and zip. Run `make build functions` first.
set -euo pipefail
cd "$(dirname "$0")/.."

export AWS_ENDPOINT_URL=http://127.0.0.1:4566
export AWS_ACCESS_KEY_ID=test AWS_SECRET_ACCESS_KEY=test AWS_REGION=us-east-1 AWS_EC2_METADATA_DISABLED=true
# An old AWS CLI ignores AWS_ENDPOINT_URL, and would call the real AWS.
emulator() { aws --endpoint-url "$AWS_ENDPOINT_URL" "$@"; }
setting() { sed -n "s/.*\"$1\": \"\(.*\)\".*/\1/p" localstack/sam-env.json; }

bin/carrel emulator setup

name=worker-analyse
zip -qj "build/$name.zip" "build/$name/bootstrap"
emulator lambda delete-function --function-name "$name" 2>/dev/null || true
arn=$(emulator lambda create-function --function-name "$name" \
  --runtime provided.al2023 --architectures arm64 --handler bootstrap --timeout 120 --memory-size 1024 \
  --role arn:aws:iam::000000000000:role/unchecked --zip-file "fileb://build/$name.zip" \
  --environment "Variables={CARREL_TABLE=$(setting CARREL_TABLE),CARREL_BUCKET=$(setting CARREL_BUCKET)}" \
  --query FunctionArn --output text)
emulator lambda wait function-active-v2 --function-name "$name"
emulator s3api put-bucket-notification-configuration --bucket "$(setting CARREL_BUCKET)" --notification-configuration '{
  "LambdaFunctionConfigurations": [{
    "LambdaFunctionArn": "'"$arn"'",
    "Events": ["s3:ObjectCreated:*"],
    "Filter": {"Key": {"FilterRules": [{"Name": "prefix", "Value": "inbox/"}]}}
  }]
}'
