#!/usr/bin/env bash
# Packs ArmController.Client and the virtual board, and runs the C# examples and the package's README against them outside the checkout.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for project in shared firmware desktop/{Robots,Client,Simulator}; do
  dotnet pack $project --configuration Debug --no-build -p:BuildProjectReferences=false --output "$work/feed" --verbosity quiet
done
mkdir "$work/example"
cp examples/csharp/*.cs* "$work/example"
{
  echo 'using ArmController.Client; static class Readme { public static async Task RunAsync(Robot arm) {'
  grep -E '^(await arm|Console)' desktop/Client/README.md
  echo '} }'
} > "$work/example/Readme.cs"
sed -i 's/^    _ =>/    ["readme"] => Readme.RunAsync(arm),\n&/' "$work/example/Program.cs"
cd "$work/example"

# Others' packages come from where the build has left them.
others=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
dotnet restore --source "$work/feed" --source "$others" --packages "$work/packages" --verbosity quiet -p:NuGetAudit=false
ls "$work"/packages/armcontroller.client/*/{README.md,lib/*/ArmController.Client.xml} > /dev/null
dotnet build --no-restore --output out --verbosity quiet
dotnet out/Examples.dll readme | grep 'X = 150'
dotnet out/Examples.dll pick | grep 'Placed at y = 50'
dotnet out/Examples.dll follow | grep 'Came to rest at x = 180'
dotnet out/Examples.dll record < /dev/null | grep 'Replayed'
